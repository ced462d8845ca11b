// Samples/TicketLock.cs for Civl: sequentially consistent, with counters that never wrap, and safety only.

type Thread;

var {:layer 0,1} next: int;
var {:layer 0,1} serving: int;
var {:layer 1,1} drawnBy: [int]Thread;
var {:layer 1,2} holder: Option Thread;

yield invariant {:layer 1} InOrder();
invariant serving <= next;
invariant holder is Some ==> serving < next && holder->t == drawnBy[serving];

yield invariant {:layer 1} Queued({:linear} me: One Thread, ticket: int);
invariant serving <= ticket && ticket < next && drawnBy[ticket] == me->val && holder != Some(me->val);

yield invariant {:layer 1} Outside({:linear} me: One Thread);
invariant holder != Some(me->val);

atomic action {:layer 2} Take({:linear} me: One Thread)
modifies holder;
{ assume holder is None; holder := Some(me->val); }

yield procedure {:layer 1} Enter({:layer 1} {:linear} me: One Thread)
refines Take;
preserves call InOrder();
requires call Outside(me);
{
  var ticket, seen: int;
  call ticket := Draw();
  call {:layer 1} drawnBy := Copy(drawnBy[ticket := me->val]);
  while (true)
  invariant {:yields} true;
  invariant call InOrder();
  invariant call Queued(me, ticket);
  {
    call seen := ReadServing();
    if (seen == ticket) { call {:layer 1} holder := Copy(Some(me->val)); return; }
  }
}

yield invariant {:layer 1} Inside({:linear} me: One Thread, ticket: int);
invariant holder == Some(me->val) && serving == ticket;

atomic action {:layer 2} Give({:linear} me: One Thread)
modifies holder;
{ assert holder == Some(me->val); holder := None(); }

yield procedure {:layer 1} Exit({:layer 1} {:linear} me: One Thread)
refines Give;
preserves call InOrder();
ensures call Outside(me);
{
  var ticket: int;
  call ticket := ReadServing();
  par InOrder() | Inside(me, ticket);
  call WriteServing(ticket + 1);
  call {:layer 1} holder := Copy(None());
}

yield procedure {:layer 0} Draw() returns (ticket: int);
refines atomic action {:layer 1} _ { ticket := next; next := next + 1; }

yield procedure {:layer 0} ReadServing() returns (seen: int);
refines atomic action {:layer 1} _ { seen := serving; }

yield procedure {:layer 0} WriteServing(value: int);
refines atomic action {:layer 1} _ { serving := value; }
