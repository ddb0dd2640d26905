"""``python -m localgp`` is the ``localgp`` command."""

from localgp._command import main

raise SystemExit(main())
