#!/usr/bin/env python
"""The same as the installed `familienarchiv` command."""

from familienarchiv.site.cli import main

if __name__ == "__main__":
    main()
