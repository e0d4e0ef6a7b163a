#!python
"""The `eccentra` command of a wheel. It becomes the program inside the package, without importing that."""

import os
import signal
import sys
from importlib.util import find_spec

package = find_spec("eccentra")
if package is None or package.origin is None:
    print("error: the eccentra package is gone; install it again", file=sys.stderr)
    sys.exit(3)
for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(ignored_by_python, signal.SIG_DFL)
os.environ.setdefault("ECCENTRA_PYTHON", sys.executable)  # for drawing, and for fetching records
os.execv(os.path.join(os.path.dirname(package.origin), "bin", "eccentra"), sys.argv)
