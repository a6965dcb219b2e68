"""`python -m cyclework`."""

import sys

from cyclework.cli import main

sys.exit(main())
