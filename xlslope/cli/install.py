"""`xlslope install`, `uninstall`, `doctor`, `libreoffice`, `xlsm`: getting the functions into a spreadsheet program."""

import argparse
from pathlib import Path


def add_commands(commands: argparse._SubParsersAction) -> None:
    install = commands.add_parser("install", help="put the functions into Excel or LibreOffice")
    where = install.add_mutually_exclusive_group()
    where.add_argument("--to", type=Path, metavar="FOLDER", help="only build xlslope.xlam, in this folder")
    where.add_argument("--libreoffice", action="store_true", help="install the LibreOffice Calc extension")
    install.add_argument("--force", action="store_true", help="replace an xlslope.xlam that xlslope did not make")
    install.set_defaults(run=_install)

    uninstall = commands.add_parser("uninstall", help="remove what install put there")
    uninstall.add_argument("--libreoffice", action="store_true", help="remove the LibreOffice Calc extension")
    uninstall.set_defaults(run=_uninstall)

    doctor = commands.add_parser("doctor", help="find out why the functions do not work in Excel")
    doctor.add_argument("--no-self-test", action="store_true", help="do not start Excel")
    doctor.set_defaults(run=_doctor)

    office = commands.add_parser("libreoffice", help="open a workbook in LibreOffice Calc")
    office.add_argument("book", type=Path, nargs="?", metavar="BOOK")
    office.set_defaults(run=_libreoffice)

    xlsm = commands.add_parser("xlsm", help="copy a workbook to an .xlsm that needs no add-in")
    xlsm.add_argument("book", type=Path, metavar="BOOK")
    xlsm.add_argument("-o", "--output", type=Path, metavar="OUT", help="the new file; by default BOOK.xlsm")
    xlsm.add_argument("--force", action="store_true", help="replace OUT if it exists")
    xlsm.set_defaults(run=_xlsm)


def _install(options: argparse.Namespace) -> int:
    from xlslope.hosts.excel import installation

    if options.to:
        print(f"Built {installation.build_in(options.to, options.force)}")
        return 0
    from xlslope.hosts.libreoffice import installation as libreoffice
    from xlslope.hosts.warm import warm

    if options.libreoffice:
        libreoffice.install()
        print("Installed the LibreOffice extension")
    else:
        print(f"Installed {installation.install(options.force)}")
    print("Compiling the calculations for this machine. The first time, this takes a minute or two.", flush=True)
    warm()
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


def _doctor(options: argparse.Namespace) -> int:
    from xlslope.hosts.excel.doctor import examine

    problems = 0
    for finding in examine(with_self_test=not options.no_self_test):
        problems += finding.level == "problem"
        print(
            f"{finding.level:<8} {finding.text}" + (f"\n{'':<8} {finding.remedy}" if finding.remedy else ""), flush=True
        )
    return 1 if problems else 0


def _libreoffice(options: argparse.Namespace) -> int:
    from xlslope.errors import XlslopeError
    from xlslope.hosts.libreoffice import installation, program

    if not installation.is_installed():
        raise XlslopeError("LibreOffice does not have the functions yet. Run: xlslope install --libreoffice")
    program.start(options.book)
    return 0


def _xlsm(options: argparse.Namespace) -> int:
    from xlslope.errors import InputError, located
    from xlslope.hosts.excel import standalone
    from xlslope.hosts.headless.package import read_file
    from xlslope.safe_write import require_free, write_whole

    output = options.output or options.book.parent / f"{options.book.stem}.xlsm"
    if output.suffix.lower() != ".xlsm":
        raise InputError(f"Excel opens a workbook with macros only if its name ends in .xlsm, not {output.name}")
    require_free(output, options.force)
    with located(options.book.name):
        converted = standalone(read_file(options.book))
    write_whole(output, converted, options.force)
    print(f"Wrote {output}")
    return 0
