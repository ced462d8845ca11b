using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>The parts of one thread while it makes a step. It has no way to reach another thread.</summary>
sealed class Machine
{
    public Machine(World world, Setup setup, StepMemory memory, ThreadSnapshot thread, List<StepEvent>? log = null)
    {
        World = world;
        Setup = setup;
        Log = log;
        Identity = thread.Identity;
        Role = thread.Role;
        Initialized = thread.Initialized;
        Children = thread.Children;
        Stack = new(thread.Frames, thread.Assertions);
        View = new()
        {
            Thread = thread.Name,
            HasReusedName = thread.Identity.HasReusedName,
            Model = setup.Model,
            Knowledge = world.Knowledge,
            Memory = memory,
            Held = Stack,
            Pending = [.. thread.Pending],
            Window = thread.Window,
            Early = thread.Early,
            Private = [.. thread.Private],
            IsAlone = thread.IsAlone,
            Observer = log is null ? null : access => log.Add(new AccessEvent(access)),
        };
        Performer = new(View);
        Issuer = new(View, Performer);
        Variables = new(this);
        Allocator = new(this);
    }

    public World World { get; }
    public Setup Setup { get; }
    public ThreadIdentity Identity { get; }
    public CallStack Stack { get; }
    public ThreadView View { get; }
    public AccessIssuer Issuer { get; }
    public AccessPerformer Performer { get; }
    public Variables Variables { get; }
    public Allocator Allocator { get; }

    /// <summary>Where what it does goes, if a trace is wanted.</summary>
    public List<StepEvent>? Log { get; }

    /// <summary>If it runs a static constructor ahead of time, the checks that this is harmless.</summary>
    public Sandbox? Sandbox { get; init; }

    /// <summary>If it only tries a side of a branch out, so that what it reads counts but what it does is dropped.</summary>
    public Trials? Trials { get; init; }

    public ThreadRole Role { get; set; }
    public ThreadStatus Status { get; set; }
    public ImmutableArray<ClrType> Initialized { get; set; }
    public int Children { get; set; }

    /// <summary>The answer to the choice that the thread had stopped at.</summary>
    public bool? Choice { get; set; }

    public List<ThreadSnapshot> Started { get; } = [];
    public StepTraits Traits { get; set; }
    public int Operations { get; set; }

    /// <summary>Whether the step has called code that is not the runtime's.</summary>
    public bool HasEnteredOtherCode { get; set; }

    public Frame Frame => Stack.Top;

    public CodePlace Place => new(Frame.Op.Site.Description, Frame.Blamed().Description);

    /// <summary>Null the first time, which stops the thread so that both answers are explored.</summary>
    public bool? Choose()
    {
        bool? answer = Choice;
        Choice = null;
        if (answer is null)
            Status =
                Traits.HasFlag(StepTraits.Loops) && !View.IsAlone
                    ? ThreadStatus.ChoosingInALoop
                    : ThreadStatus.Choosing;

        return answer;
    }

    /// <summary>The thread as it is now, with the frames as they are given.</summary>
    public ThreadSnapshot Snapshot(Frame[] frames) =>
        new(Identity, Role, frames)
        {
            Status = Status,
            IsAlone = View.IsAlone,
            Pending = [.. View.Pending],
            Window = View.Window,
            Early = View.Early,
            Assertions = Stack.Assertions,
            Private = [.. View.Private],
            Initialized = Initialized,
            Children = Children,
        };
}
