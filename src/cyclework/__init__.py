"""What drives recessions: five studies rebuilt from public source files.

The names in `__init__.pyi` are the public API (docs/api.md), and keep working in later releases.
Each is imported when it is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
