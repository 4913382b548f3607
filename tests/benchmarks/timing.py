"""Timing and reporting for the benchmarks."""

import timeit


def best_time(function, repeat=5):
    """Seconds a call, in the fastest of several batches."""
    timer = timeit.Timer(function)
    number, first = timer.autorange()
    return min([first, *timer.repeat(repeat - 1, number)]) / number


def report(what, measured, at_least=None, at_most=None, unit="x"):
    """Print one line, and return whether the measurement meets its target."""
    met = (at_least is None or measured >= at_least) and (at_most is None or measured <= at_most)
    targets = [f"{word} {n:g}" for word, n in (("at least", at_least), ("at most", at_most)) if n]
    verdict = f"  ({' and '.join(targets)}: {'met' if met else 'MISSED'})" if targets else ""
    print(f"  {what}: {measured:.3g} {unit}{verdict}", flush=True)
    return met
