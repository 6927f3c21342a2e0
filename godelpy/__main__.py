"""``python -m godelpy`` is the ``godel`` command."""

import sys

from godelpy.cli.main import main

sys.exit(main())
