// Samples/SeqLock.cs for Civl: sequentially consistent, with a version that never wraps.

type Thread = int;

var {:layer 0,1} version: int;
var {:layer 0,1} low: int;
var {:layer 0,1} high: int;

yield invariant {:layer 1} Whole();
invariant version >= 0 && (version mod 2 == 0 ==> low <= high);

yield invariant {:layer 1} Writer({:linear} me: One Thread, parity: int);
invariant me->val == 0 && version mod 2 == parity;

yield invariant {:layer 1} Wrote({:linear} me: One Thread, now: int, hasLow: bool, from: int, hasHigh: bool, to: int);
invariant me->val == 0 && version == now && (hasLow ==> low == from) && (hasHigh ==> high == to);

yield invariant {:layer 1} Saw(before: int, hasLow: bool, from: int, hasHigh: bool, to: int);
invariant before <= version && (before == version && before mod 2 == 0 ==> (hasLow ==> low == from) && (hasHigh ==> high == to));

yield procedure {:layer 1} Write({:linear} me: One Thread, from: int, to: int)
requires {:layer 1} from <= to;
preserves call Whole();
preserves call Writer(me, 0);
{
  var before: int;
  call before := ReadVersion();
  par Whole() | Wrote(me, before, false, from, false, to);
  call WriteVersion(before + 1);
  par Whole() | Wrote(me, before + 1, false, from, false, to);
  call WriteLow(from);
  par Whole() | Wrote(me, before + 1, true, from, false, to);
  call WriteHigh(to);
  par Whole() | Wrote(me, before + 1, true, from, true, to);
  call WriteVersion(before + 2);
}

yield procedure {:layer 1} Read() returns (from: int, to: int)
preserves call Whole();
ensures {:layer 1} from <= to;
{
  var before, after: int;
  while (true)
  invariant {:yields} true;
  invariant call Whole();
  {
    call before := ReadVersion();
    par Whole() | Saw(before, false, from, false, to);
    call from := ReadLow();
    par Whole() | Saw(before, true, from, false, to);
    call to := ReadHigh();
    par Whole() | Saw(before, true, from, true, to);
    call after := ReadVersion();
    if (before mod 2 == 0 && before == after) { return; }
  }
}

yield procedure {:layer 0} ReadVersion() returns (value: int);
refines atomic action {:layer 1} _ { value := version; }

yield procedure {:layer 0} WriteVersion(value: int);
refines atomic action {:layer 1} _ { version := value; }

yield procedure {:layer 0} ReadLow() returns (value: int);
refines atomic action {:layer 1} _ { value := low; }

yield procedure {:layer 0} WriteLow(value: int);
refines atomic action {:layer 1} _ { low := value; }

yield procedure {:layer 0} ReadHigh() returns (value: int);
refines atomic action {:layer 1} _ { value := high; }

yield procedure {:layer 0} WriteHigh(value: int);
refines atomic action {:layer 1} _ { high := value; }
