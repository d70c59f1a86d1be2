"""What a copy for a reviewer leaves out beside the cells' formulas: macros, links, and names that call the add-in."""

import re

from lxml import etree

from xlslope.udfs import FUNCTIONS
from xlslope.workbook.package import CONTENT_TYPES, Package, relations_part, serialized

_PLAIN_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_LINK_IN_USE = re.compile(rb"<(\w+:)?(f|formula[12]?|definedName)\b[^>]*>[^<]*\[[1-9]\d*\]")


def without_calculation(package: Package, edited: dict[str, bytes]) -> dict[str, bytes | None]:
    """Changes to the package, given its sheets and charts with the formulas already gone."""
    workbook = package.xml(package.main)
    for name in workbook.findall("{*}definedNames/{*}definedName"):
        if re.search(rf"\[[1-9]\d*\]|\b({'|'.join(FUNCTIONS)})\(", name.text or "", re.IGNORECASE):
            name.getparent().remove(name)
    if workbook.find("{*}definedNames/{*}definedName") is None:
        etree.strip_elements(workbook, "{*}definedNames")
    kinds = ["calcChain", "vbaProject"]
    if not any(_LINK_IN_USE.search(content) for content in edited.values()):
        etree.strip_elements(workbook, "{*}externalReferences")
        kinds.append("externalLink")
    dropped = {key: part for kind in kinds for key, part in package.related(package.main, kind).items()}
    relations = package.xml(relations_part(package.main))
    relations[:] = [relation for relation in relations if relation.get("Id") not in dropped]
    gone = {*dropped.values(), *map(relations_part, dropped.values())}
    gone |= {part for part in package.parts if "vbaProjectSignature" in part}

    types = package.xml(CONTENT_TYPES)
    changes: dict[str, bytes | None] = dict.fromkeys(gone)
    for entry in list(types):
        part, kind = entry.get("PartName", "").lstrip("/"), entry.get("ContentType", "")
        if part in gone:
            types.remove(entry)
        elif part == package.main:
            entry.set("ContentType", _PLAIN_WORKBOOK)
        elif kind.endswith(".table+xml"):
            table = package.xml(part)
            etree.strip_elements(table, "{*}calculatedColumnFormula", "{*}totalsRowFormula")
            for column in table.iter("{*}tableColumn"):
                column.attrib.pop("totalsRowFunction", None)
            changes[part] = serialized(table)
        elif kind.endswith(".vbaProject") and not any(
            name.endswith(f".{entry.get('Extension')}") for name in package.parts.keys() - gone
        ):
            types.remove(entry)
    roots = {package.main: workbook, relations_part(package.main): relations, CONTENT_TYPES: types}
    return {**edited, **changes, **{part: serialized(root) for part, root in roots.items()}}
