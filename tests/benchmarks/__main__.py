"""Run the named benchmarks, or all of them, each in a process of its own."""

import subprocess
import sys
from pathlib import Path

known = sorted({path.stem for path in Path(__file__).parent.glob("*.py")} - {"__main__", "timing"})
names = sys.argv[1:] or known
if unknown := set(names) - set(known):
    sys.exit(f"No benchmark {', '.join(sorted(unknown))}. There are: {', '.join(known)}.")
missed = []
for name in names:
    print(name, flush=True)
    code = f"from tests.benchmarks.{name} import main; raise SystemExit(not main())"
    if subprocess.run([sys.executable, "-c", code]).returncode:
        missed.append(name)
sys.exit(f"Targets missed in: {', '.join(missed)}" if missed else 0)
