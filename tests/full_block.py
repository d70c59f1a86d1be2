"""A made-up slope block that has every table but Surface, and every model of strength."""

import contextlib

TABLES = {
    "Ground": "x,y\n0,20\n15,20\n31,28\n55,28",
    "Soils": """name,model,gamma,c,phi,sigma_ci,gsi,mi,power_a,power_b,su_ratio,ocr,\
phi_bedding,dip,within,c_R,phi_R,water
fill,,20,5,32,,,,,,,,,,,10,15
clay,shansep,18,,,,,,,,0.25,3
shale,anisotropic,22,20,30,,,,,,,,18,10,5,,,lower
rock,hoek-brown,25,,,30000,40,10,,,,,,,,,,lower
bedrock,impenetrable,26
lens,curve,18,,,,,,,,,,,,,,,none
rockfill,power,21,,,,,,1.8,0.85""",
    "Layers": "soil,x,y\nclay,,18\nshale,0,15\n,55,16\nrock,,12\nbedrock,,2",
    "Regions": "soil,x,y\nlens,20,19\n,30,19\n,30,21\nrockfill,40,24\n,50,24\n,50,27\n,40,27",
    "Base": "x,y\n0,5\n55,8",
    "Water": "name,x,y\npool,0,24\n,55,24\nlower,,15",
    "Drawdown": "x,y\n0,20\n55,20",
    "Pore pressures": "x,y,u\n0,0,235\n55,0,235\n0,24,0\n55,24,0\n27,12,117.5",
    "Loads": "name,x1,x2,q\ntraffic,33,45,12",
    "Line loads": "name,x,P,angle,type\ncrane,35,50,-100,live",
    "Reinforcement": "name,y,x1,x2,T\ngrid,21,17,35,40",
    "Supports": """name,type,x1,y1,x2,y2,spacing,tensile,plate,bond,shear,diameter
upper,nail,23,24,38,21,1.5,100,60,20
row,pile,21,23,21,13,2,,,,300,0.6""",
    "Strength curves": "soil,sigma,tau\nlens,0,5\n,100,50\n,300,110",
    "Settings": "name,value\nphreatic,yes\ndrawdown,two-stage\ninterpolation,spline\ncomposite,no",
}


def block_text(tables):
    return "".join(f"{title}\n{table}\n" for title, table in tables.items() if table)


def _cell(text):
    with contextlib.suppress(ValueError):
        return float(text)
    return text or None


def rows_of(text):
    """As a sheet holds it."""
    return [[_cell(cell) for cell in line.split(",")] for line in text.splitlines()]


FULL_BLOCK = block_text(TABLES)
