"""What Excel starts. Installed add-ins hold this module's name and its argument, so neither may change."""

import sys

from xlslope.hosts.excel.server import main

if __name__ == "__main__":
    main(sys.argv[1])
