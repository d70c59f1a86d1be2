"""`xlslope install`, `uninstall`, `doctor`, `libreoffice`, `xlsm`: getting the functions into a spreadsheet program."""

import argparse
from collections.abc import Callable
from pathlib import Path

from xlslope.errors import InputError, XlslopeError, located
from xlslope.safe_write import require_free, write_whole

Command = Callable[[argparse.Namespace], int]


def add_commands(commands: argparse._SubParsersAction) -> None:
    install = commands.add_parser("install", help="put the functions into Excel or LibreOffice")
    where = install.add_mutually_exclusive_group()
    where.add_argument("--to", type=Path, metavar="FOLDER", help="only build xlslope.xlam, in this folder")
    where.add_argument("--libreoffice", action="store_true", help="install the LibreOffice Calc extension")
    install.add_argument("--force", action="store_true", help="replace an xlslope.xlam that xlslope did not make")
    install.set_defaults(run=_explained(_install))

    uninstall = commands.add_parser("uninstall", help="remove what install put there")
    uninstall.add_argument("--libreoffice", action="store_true", help="remove the LibreOffice Calc extension")
    uninstall.set_defaults(run=_explained(_uninstall))

    doctor = commands.add_parser("doctor", help="find out why the functions do not work in Excel or LibreOffice")
    doctor.add_argument("--no-self-test", action="store_true", help="do not start Excel or LibreOffice")
    doctor.add_argument("--report", type=Path, metavar="FILE", help="also write a text file for a bug report")
    doctor.add_argument("--force", action="store_true", help="replace FILE if it exists")
    doctor.set_defaults(run=_explained(_doctor))

    office = commands.add_parser("libreoffice", help="open a workbook in LibreOffice Calc")
    office.add_argument("book", type=Path, nargs="?", metavar="BOOK")
    office.set_defaults(run=_libreoffice)

    xlsm = commands.add_parser("xlsm", help="copy a workbook to an .xlsm that needs no add-in")
    xlsm.add_argument("book", type=Path, metavar="BOOK")
    xlsm.add_argument("-o", "--output", type=Path, metavar="OUT", help="the new file; by default BOOK.xlsm")
    xlsm.add_argument("--force", action="store_true", help="replace OUT if it exists")
    xlsm.set_defaults(run=_xlsm)


def _explained(command: Command) -> Command:
    """These commands are run where something is broken, so any failure is given a cause and a remedy."""

    def run(options: argparse.Namespace) -> int:
        from xlslope.hosts.faults import explain

        try:
            return command(options)
        except (XlslopeError, BrokenPipeError):
            raise
        except Exception as error:
            raise XlslopeError(str(explain(error))) from None

    return run


def _install(options: argparse.Namespace) -> int:
    if options.to:
        from xlslope.hosts.excel.installation import build_in

        print(f"Built {build_in(options.to, options.force)}")
        return 0
    compiling = "Compiling the calculations for this machine. The first time, this takes a minute or two."
    if options.libreoffice:
        from xlslope.hosts.libreoffice import installation as libreoffice
        from xlslope.hosts.warm import warm

        libreoffice.install()
        print(f"Installed the LibreOffice extension\n{compiling}", flush=True)
        warm()
    else:
        from xlslope.hosts.excel import installation, machine, rehearsal

        print(f"Installed {installation.install(options.force)}\n{compiling}", flush=True)
        rehearsal.warm(machine.this_python())
    program = "LibreOffice" if options.libreoffice else "Excel"
    print(f"Done. Restart {program}, and type in a cell: =BISHOP_FS(10, 26.57, 20, 3, 19.6)")
    return 0


def _uninstall(options: argparse.Namespace) -> int:
    if options.libreoffice:
        from xlslope.hosts.libreoffice.installation import uninstall

        print("Removed the LibreOffice extension" if uninstall() else "Nothing was installed for LibreOffice")
        return 0
    from xlslope.hosts.excel import installation

    print("\n".join(f"Removed {path}" for path in installation.uninstall()) or "Nothing was installed for Excel")
    return 0


def _template() -> bytes:
    from xlslope.templates import build

    return build("quick_check")


def _doctor(options: argparse.Namespace) -> int:
    from xlslope.hosts.doctor import examine
    from xlslope.hosts.findings import report

    if options.report:
        require_free(options.report, options.force)
    findings = []
    for finding in examine(None if options.no_self_test else _template):
        findings.append(finding)
        print(finding, flush=True)
    if options.report:
        write_whole(options.report, report(findings), options.force)
        print(f"Wrote {options.report}")
    return 1 if any(finding.level == "problem" for finding in findings) else 0


def _libreoffice(options: argparse.Namespace) -> int:
    from xlslope.hosts.libreoffice import installation, program

    if not installation.is_installed():
        raise XlslopeError("LibreOffice does not have the functions yet. Run: xlslope install --libreoffice")
    program.start(options.book)
    return 0


def _xlsm(options: argparse.Namespace) -> int:
    from xlslope.hosts.excel import standalone
    from xlslope.workbook.package import read_file

    output = options.output or options.book.parent / f"{options.book.stem}.xlsm"
    if output.suffix.lower() != ".xlsm":
        raise InputError(f"Excel opens a workbook with macros only if its name ends in .xlsm, not {output.name}")
    require_free(output, options.force)
    with located(options.book.name):
        converted = standalone(read_file(options.book))
    write_whole(output, converted, options.force)
    print(f"Wrote {output}")
    return 0
