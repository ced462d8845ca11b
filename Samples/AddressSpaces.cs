using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// The virtual and shared memory of CertiKOS, on the page allocator. Each thread is a process with a page map, and each
/// page has a set of owners. A process owns just the pages in its map, so a page with one owner is isolated.
/// </summary>
[Verified, StarvationFree]
public sealed partial class AddressSpaces
{
    public const int None = PageAllocator.None;

    [LockInvariant("pages.Pages == references.Length && pages.Threads == Processes")]
    [LockInvariant(
        "ForAll(page => Implies(IsPage(page), references[page] == owners[page].Count && pages.Used.Contains(page) == (references[page] > 0)))"
    )]
    [LockInvariant(
        "ForAll(slot => Implies(IsMapped(slot), IsPage(PageAt(slot)) && owners[PageAt(slot)].Contains(map[slot].Process) && slotOf[PageAt(slot)][map[slot].Process] == slot))"
    )]
    [LockInvariant(
        "ForAll((page, process) => Implies(IsPage(page) && owners[page].Contains(process), Maps(slotOf[page][process], process, page)))"
    )]
    readonly TicketLock gate = new();

    [GuardedBy(nameof(gate))]
    readonly PageAllocator pages;

    [GuardedBy(nameof(gate))]
    readonly Entry[] map;

    [GuardedBy(nameof(gate))]
    readonly long[] references;

    [Ghost, GuardedBy(nameof(gate))]
    Map<int, Set<int>> owners;

    [Ghost, GuardedBy(nameof(gate))]
    Map<int, Map<int, int>> slotOf;

    /// <param name="entries">How many pages can be mapped at once, in all processes together.</param>
    public AddressSpaces(int processes, int entries, int pageCount, int quota)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(entries);
        ArgumentOutOfRangeException.ThrowIfNegative(pageCount);
        pages = new(pageCount, processes, quota);
        (map, references, Processes) = (new Entry[entries], new long[pageCount], processes);
    }

    public int Processes { get; }

    /// <summary>Backs an address with a new page, which no other process can reach, and gives that page.</summary>
    [Requires("process == Me && Me < Processes")]
    public int MapNew(int process, int address)
    {
        gate.Enter();
        int slot = Vacancy(process, address, None);
        int page = slot == None ? None : pages.Allocate(process);
        if (page != None)
        {
            Enter(slot, process, address, page);
            Assert(ForAll(other => Implies(IsMapped(other) && PageAt(other) == page, other == slot)));
        }
        gate.Exit();
        return page;
    }

    /// <summary>Maps the page behind one of my addresses into another process too.</summary>
    [Requires("process == Me")]
    public bool Share(int process, int address, int partner, int partnerAddress)
    {
        gate.Enter();
        int mine = Find(process, address);
        int slot = mine == None ? None : Vacancy(partner, partnerAddress, PageAt(mine));
        if (slot != None)
            Enter(slot, partner, partnerAddress, PageAt(mine));
        gate.Exit();
        return slot != None;
    }

    /// <summary>Drops an address, and frees its page if this process is the sole owner.</summary>
    [Requires("process == Me && Me < Processes")]
    public void Unmap(int process, int address)
    {
        gate.Enter();
        if (Find(process, address) is var slot and not None)
        {
            int page = PageAt(slot);
            map[slot].IsValid = false;
            if (--references[page] == 0)
            {
                Assert(owners[page].Count == 1 && owners[page].Contains(Me));
                pages.Free(process, page);
            }
            Ghost(owners[page] = owners[page].Remove(Me));
        }
        gate.Exit();
    }

    /// <summary>The page behind an address, or <see cref="None"/>.</summary>
    public int Translate(int process, int address)
    {
        gate.Enter();
        int page = Find(process, address) is var slot and not None ? PageAt(slot) : None;
        Assert(page == None || (pages.Used.Contains(page) && owners[page].Contains(process)));
        gate.Exit();
        return page;
    }

    void Enter(int slot, int process, int address, int page)
    {
        map[slot] = new()
        {
            IsValid = true,
            Process = process,
            Address = address,
            Page = page,
        };
        references[page]++;
        Ghost(owners[page] = owners[page].Add(process));
        Ghost(slotOf[page] = slotOf[page].With(process, slot));
    }

    int Find(int process, int address)
    {
        for (int slot = 0; slot < map.Length; slot++)
        {
            if (map[slot].IsValid && map[slot].Process == process && map[slot].Address == address)
                return slot;
        }
        return None;
    }

    /// <summary>A free entry, unless the process has the address or the page mapped already.</summary>
    int Vacancy(int process, int address, int page)
    {
        int free = None;
        for (int slot = 0; slot < map.Length; slot++)
        {
            Invariant(
                (free == None || (0 <= free && free < slot && !IsMapped(free)))
                    && ForAll(seen => Implies(seen < slot, !Maps(seen, process, page)))
            );
            if (!map[slot].IsValid)
                free = slot;
            else if (map[slot].Process == process && (map[slot].Address == address || PageAt(slot) == page))
                return None;
        }
        return free;
    }

    int PageAt(int slot) => map[slot].Page;

    bool IsPage(int page) => 0 <= page && page < references.Length;

    bool IsMapped(int slot) => 0 <= slot && slot < map.Length && map[slot].IsValid;

    bool Maps(int slot, int process, int page) =>
        IsMapped(slot) && map[slot].Process == process && PageAt(slot) == page;

    struct Entry
    {
        public bool IsValid;
        public int Process;
        public int Address;
        public int Page;
    }
}
