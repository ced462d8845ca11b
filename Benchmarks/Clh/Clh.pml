/* The CLH lock of Clh.cs, step for step. */
#define THREADS 3
#define ROUNDS 4

bool pending[THREADS + 1];
byte tail = THREADS;
byte count, finished;

active [THREADS] proctype worker()
{
    byte node = _pid, prev, seen, round;
    do
    :: round < ROUNDS ->
        pending[node] = true;
        d_step { prev = tail; tail = node };
        !pending[prev];
        seen = count;
        count = seen + 1;
        pending[node] = false;
        node = prev;
        round++
    :: else -> break
    od;
    atomic { finished++; assert(finished < THREADS || count == THREADS * ROUNDS) }
}
