"""Prints each entity of a DXF file with its layer and its extent, as ezdxf reads them."""

import sys

from ezdxf.bbox import extents
from ezdxf.filemanagement import readfile


def main(path: str) -> None:
    document = readfile(path)
    audit = document.audit()
    if audit.has_errors or audit.has_fixes:
        sys.exit("\n".join(fault.message for fault in audit.errors + audit.fixes))
    print("unit", document.units)
    for entity in document.modelspace():
        if entity.dxftype() == "TEXT":
            details = [entity.dxf.text]
        else:
            box = extents([entity])
            corners = (box.extmin.x, box.extmin.y, box.extmax.x, box.extmax.y)
            details = [f"{round(number, 1) + 0.0:g}" for number in corners]
        print(entity.dxftype(), entity.dxf.layer, *details)


if __name__ == "__main__":
    main(sys.argv[1])
