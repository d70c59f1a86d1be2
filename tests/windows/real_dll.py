"""Joins the interpreted VBA to xlwings' real DLL, and so to the real COM server. It runs on Windows only.

Values cross as VBA itself would lay them out. pywin32 is not used on this side, as it would number every array from 0.
"""

import ctypes
import math
import os
import re
from ctypes import POINTER, byref, c_long, c_uint, c_ushort, c_void_p, c_wchar_p

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, VBAArray, VBAErrorValue, method
from simulated_excel import Excel, Outside

VT_EMPTY, VT_I4, VT_R8, VT_BSTR, VT_ERROR, VT_BOOL, VT_VARIANT, VT_ARRAY = 0, 3, 5, 8, 10, 11, 12, 0x2000
_CELL_ERROR = 0x800A0000 - 2**32
_START, _STOP = 1, -1
_US_ENGLISH, _METHOD_OR_GET = 1033, 3
_SIMULATED_PROFILE = r"C:\Users\me"

automation = ctypes.WinDLL("oleaut32")
automation.SysAllocString.restype = automation.SafeArrayCreate.restype = c_void_p
load_library = ctypes.WINFUNCTYPE(c_void_p, ctypes.c_char_p)(("LoadLibraryA", ctypes.WinDLL("kernel32")))


class Variant(ctypes.Structure):
    class Content(ctypes.Union):
        _fields_ = (("double", ctypes.c_double), ("long", c_long), ("short", ctypes.c_short), ("pointer", c_void_p))

    _anonymous_ = ("content",)
    _fields_ = (("kind", c_ushort), ("reserved", c_ushort * 3), ("content", Content), ("record", c_void_p))


class Arguments(ctypes.Structure):
    _fields_ = (("values", POINTER(Variant)), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class Raised(ctypes.Structure):
    _fields_ = (("code", c_uint), ("source", c_wchar_p), ("description", c_wchar_p), ("rest", c_void_p * 5))


def _entries(array, count):
    """Column by column, as pyOpenVBA also keeps them."""
    automation.SafeArrayAccessData(c_void_p(array), byref(data := c_void_p()))
    automation.SafeArrayUnaccessData(c_void_p(array))
    return (Variant * count).from_address(data.value)


def to_variant(value):
    variant = Variant()
    match value:
        case VBAArray():
            spans = [number for low, high in value.bounds for number in (high - low + 1, low)]
            variant.kind = VT_ARRAY | VT_VARIANT
            variant.pointer = automation.SafeArrayCreate(VT_VARIANT, value.dimensions, (c_long * len(spans))(*spans))
            _entries(variant.pointer, len(value.items))[:] = [to_variant(item) for item in value.items]
        case VBAErrorValue():
            variant.kind, variant.long = VT_ERROR, _CELL_ERROR + value.number
        case bool():
            variant.kind, variant.short = VT_BOOL, -value
        case int() | float():
            variant.kind, variant.double = VT_R8, value
        case str():
            variant.kind, variant.pointer = VT_BSTR, automation.SysAllocString(c_wchar_p(value))
        case _:
            assert value is EMPTY, f"no VARIANT for {value!r}"
    return variant


def _bound(array, dimension, read):
    read(c_void_p(array), dimension, byref(bound := c_long()))
    return bound.value


def from_variant(variant):
    if variant.kind == VT_ARRAY | VT_VARIANT:
        array, ends = variant.pointer, (automation.SafeArrayGetLBound, automation.SafeArrayGetUBound)
        dimensions = range(1, automation.SafeArrayGetDim(c_void_p(array)) + 1)
        bounds = [tuple(_bound(array, dimension, read) for read in ends) for dimension in dimensions]
        entries = _entries(array, math.prod(high - low + 1 for low, high in bounds))
        return VBAArray(bounds, items=[from_variant(entry) for entry in entries])
    if variant.kind == VT_BSTR:
        return ctypes.wstring_at(variant.pointer) if variant.pointer else ""
    return {VT_EMPTY: EMPTY, VT_I4: variant.long, VT_R8: variant.double, VT_BOOL: variant.short != 0}[variant.kind]


def _com(dispatch, slot, *arguments):
    table = ctypes.cast(dispatch, POINTER(POINTER(c_void_p))).contents
    return ctypes.WINFUNCTYPE(c_long, c_void_p, *[c_void_p] * len(arguments))(table[slot])(dispatch, *arguments)


def invoke(dispatch, name, values):
    """A late-bound call, through IDispatch's GetIDsOfNames and Invoke."""
    no_interface, number, result, raised = (ctypes.c_byte * 16)(), c_long(), Variant(), Raised()
    assert _com(dispatch, 5, no_interface, (c_wchar_p * 1)(name), 1, _US_ENGLISH, byref(number)) == 0
    backwards = (Variant * len(values))(*map(to_variant, reversed(values)))
    call = (number.value, no_interface, _US_ENGLISH, _METHOD_OR_GET, byref(Arguments(backwards, None, len(values), 0)))
    if code := _com(dispatch, 6, *call, byref(result), byref(raised), byref(c_uint())):
        raise VBARuntimeError(code, raised.description or "Automation error")
    return from_variant(result)


class RealOutside(Outside):
    """The paths and the command are whatever the VBA asks for."""

    def __init__(self, modules):
        super().__init__(None)
        self.dll_name = re.search(r'XLPyDLLActivateAuto Lib "(.*64.*?)"', modules["XlslopePython"])[1]
        ctypes.WinDLL("ole32").CoInitialize(None)

    def _activate(self, command, mode):
        # By its bare name, as a Declare line does, which finds it only once LoadLibrary has.
        activate = ctypes.WinDLL(self.dll_name).XLPyDLLActivateAuto
        return activate(byref(result := Variant()), command.encode("mbcs"), mode), result

    @method
    def Load(self, path):
        return float(bool(load_library(_on_this_pc(path).encode("mbcs"))))

    @method
    def Start(self, command):
        self.started.append(command)
        failed, result = self._activate(command, _START)
        self.server = None if failed else result.pointer
        return from_variant(result) if failed else ""

    @method
    def CallUDF(self, module, name, arguments):
        self.asked.append(arguments)
        try:
            return invoke(self.server, "CallUDF", [module, name, arguments])
        finally:
            _com(self.server, 2)

    @method
    def OpenTextFile(self, path, mode, create, encoding):
        with open(_on_this_pc(path), "rb") as file:
            self.files[path] = file.read()
        return Outside.OpenTextFile(self, path, mode, create, encoding)

    def stop(self):
        for command in set(self.started):
            self._activate(command, _STOP)


def _on_this_pc(path):
    return path.replace(_SIMULATED_PROFILE, os.environ["USERPROFILE"])


def excel_with_real_server(modules, path):
    excel = Excel(modules, None, path=str(path))
    excel.outside = RealOutside(modules)
    return excel
