"""What openpyxl cannot write: the metadata that makes an array formula spill."""

import io
import re
import zipfile

from openpyxl import Workbook

_METADATA = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    '<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    ' xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1"'
    ' pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1"'
    ' coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_CONTENT_TYPE = (
    '<Override PartName="/xl/metadata.xml"'
    ' ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>'
)
_RELATIONSHIP = (
    '<Relationship Id="rIdMetadata" Target="metadata.xml"'
    ' Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/sheetMetadata"/>'
)


def _patched(name: str, xml: str) -> str:
    if name == "[Content_Types].xml":
        return xml.replace("</Types>", _CONTENT_TYPE + "</Types>")
    if name == "xl/_rels/workbook.xml.rels":
        return xml.replace("</Relationships>", _RELATIONSHIP + "</Relationships>")
    if name == "docProps/core.xml":
        # With no clock in it, the same code gives the same file.
        return re.sub(r"<dcterms:(created|modified)\b.*?</dcterms:\1>", "", xml)
    return re.sub(r'(<c [^>]*)(><f t="array")', r'\1 cm="1"\2', xml)


def packaged(workbook: Workbook) -> bytes:
    plain, patched = io.BytesIO(), io.BytesIO()
    workbook.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(patched, "w") as target:
        parts = {name: _patched(name, source.read(name).decode()) for name in source.namelist()}
        for name, xml in (parts | {"xl/metadata.xml": _METADATA}).items():
            target.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED)
    return patched.getvalue()
