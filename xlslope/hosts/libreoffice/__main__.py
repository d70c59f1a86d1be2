"""What the extension starts. Installed extensions hold this module's name, so it may not change."""

from xlslope.hosts.libreoffice.server import serve

if __name__ == "__main__":
    serve()
