"""Turns a workbook into an .xlsm that holds the functions' VBA."""

import re

from lxml import etree

from xlslope.errors import InputError
from xlslope.hosts.excel import machine, project, vba
from xlslope.hosts.headless.formulas import function_name, opens_call, tokens
from xlslope.udfs import FUNCTIONS
from xlslope.workbook.package import CONTENT_TYPES, Package, relation_id, relations_part, serialized

_WITH_MACROS = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_FORMULA_TAGS = ("f", "formula", "formula1", "formula2", "definedName", "calculatedColumnFormula", "totalsRowFormula")


def _bare(formula: str) -> str:
    """`[1]!BISHOP_FS(` calls the add-in, and `BISHOP_FS(` the workbook's own VBA."""
    return "".join(
        f"{name}(" if opens_call(token) and (name := function_name(token.value)) in FUNCTIONS else token.value
        for token in tokens(formula)
    )


def _unbound_parts(package: Package) -> dict[str, bytes]:
    prefixed = rf"(?i)[!.]({'|'.join(FUNCTIONS)})\("
    changes = {}
    for part, content in package.parts.items():
        if part.endswith(".xml") and re.search(prefixed.encode(), content):
            root = package.xml(part)
            for element in root.iter(*(f"{{*}}{tag}" for tag in _FORMULA_TAGS)):
                if re.search(prefixed, element.text or ""):
                    element.text = _bare(element.text)
            changes[part] = serialized(root)
    return changes


def _without_add_in_link(package: Package) -> dict[str, bytes | None]:
    """Formulas know a link by its place in the list, so only the last can go without disturbing the others."""
    workbook = package.xml(package.main)
    references = workbook.findall("{*}externalReferences/{*}externalReference")
    if not references:
        return {}
    key = relation_id(references[-1])
    link = package.related(package.main, "externalLink").get(key, "")
    targets = package.parts.get(relations_part(link), b"").lower() if link else b""
    in_use = any(
        f"[{len(references)}]".encode() in package.parts[part] for part in package.parts if _has_formulas(part)
    )
    if f'{machine.ADD_IN}"'.encode() not in targets or in_use:
        return {}
    references[-1].getparent().remove(references[-1])
    if len(references) == 1:
        etree.strip_elements(workbook, "{*}externalReferences")
    relations, types = package.xml(relations_part(package.main)), package.xml(CONTENT_TYPES)
    relations[:] = [relation for relation in relations if relation.get("Id") != key]
    types[:] = [entry for entry in types if entry.get("PartName") != f"/{link}"]
    roots = {package.main: workbook, relations_part(package.main): relations, CONTENT_TYPES: types}
    return {link: None, relations_part(link): None} | {part: serialized(root) for part, root in roots.items()}


def _has_formulas(part: str) -> bool:
    return part.endswith(".xml") and "sharedStrings" not in part and "styles" not in part


def _retyped(package: Package) -> dict[str, bytes]:
    types = package.xml(CONTENT_TYPES)
    for entry in types.iterfind("{*}Override"):
        if entry.get("PartName") == f"/{package.main}":
            entry.set("ContentType", _WITH_MACROS)
    return {CONTENT_TYPES: serialized(types)}


def with_functions(book: bytes) -> bytes:
    """A workbook that already has our VBA gets today's."""
    for step in (_unbound_parts, _without_add_in_link, _retyped):
        package = Package(book)
        book = package.packed(step(package))
    modules = vba.workbook_modules()
    if others := [name for name in project.modules_of(book) if name not in modules]:
        raise InputError(f"it has macros of its own ({others[0]}), which ours might clash with. Use the add-in")
    return project.with_modules(book, ".xlsm", modules)
