// Samples/PetersonLock.cs for Civl: sequentially consistent, and safety only.

type Side = bool;
datatype Phase { Idle(), Flagged(), Waiting(), Inside() }

var {:layer 0,1} wants: [Side]bool;
var {:layer 0,1} turn: Side;
var {:layer 0,1} count: int;
var {:layer 1,1} phase: [Side]Phase;

function {:inline} Agrees(wants: [Side]bool, turn: Side, phase: [Side]Phase, side: Side): bool
{
  (wants[side] <==> !(phase[side] is Idle)) &&
  (phase[side] is Inside ==> !(phase[!side] is Inside) && (phase[!side] is Waiting ==> turn == side))
}

yield invariant {:layer 1} At({:linear} me: One Side, now: Phase);
invariant phase[me->val] == now && Agrees(wants, turn, phase, false) && Agrees(wants, turn, phase, true);

yield invariant {:layer 1} Counting({:linear} me: One Side, seen: int);
invariant phase[me->val] is Inside && count == seen;

yield procedure {:layer 1} Enter({:linear} me: One Side)
requires call At(me, Idle());
ensures call At(me, Inside());
{
  var rival: bool;
  var whose: Side;
  call WriteWants(me->val, true);
  call {:layer 1} phase := Copy(phase[me->val := Flagged()]);
  call At(me, Flagged());
  call WriteTurn(!me->val);
  call {:layer 1} phase := Copy(phase[me->val := Waiting()]);
  while (true)
  invariant {:yields} true;
  invariant call At(me, Waiting());
  {
    call rival := ReadWants(!me->val);
    if (!rival) { break; }
    call At(me, Waiting());
    call whose := ReadTurn();
    if (whose == me->val) { break; }
  }
  call {:layer 1} phase := Copy(phase[me->val := Inside()]);
}

yield procedure {:layer 1} Exit({:linear} me: One Side)
requires call At(me, Inside());
ensures call At(me, Idle());
{
  call WriteWants(me->val, false);
  call {:layer 1} phase := Copy(phase[me->val := Idle()]);
}

yield procedure {:layer 1} Increment({:linear} me: One Side) returns (result: int)
preserves call At(me, Idle());
{
  call Enter(me);
  call result := ReadCount();
  par At(me, Inside()) | Counting(me, result);
  result := result + 1;
  call WriteCount(result);
  call Exit(me);
}

yield procedure {:layer 0} ReadWants(side: Side) returns (value: bool);
refines atomic action {:layer 1} _ { value := wants[side]; }

yield procedure {:layer 0} WriteWants(side: Side, value: bool);
refines atomic action {:layer 1} _ { wants[side] := value; }

yield procedure {:layer 0} ReadTurn() returns (value: Side);
refines atomic action {:layer 1} _ { value := turn; }

yield procedure {:layer 0} WriteTurn(value: Side);
refines atomic action {:layer 1} _ { turn := value; }

yield procedure {:layer 0} ReadCount() returns (value: int);
refines atomic action {:layer 1} _ { value := count; }

yield procedure {:layer 0} WriteCount(value: int);
refines atomic action {:layer 1} _ { count := value; }
