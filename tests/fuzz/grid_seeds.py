"""Invented grids, one in each format."""

import warnings

from tests.fuzz.rows import rows

HOURS = ("2030-01-14 00:00", "2030-01-14 01:00")

PYPSA = {
    "grid/snapshots.csv": rows("snapshot,objective", *(f"{hour},1" for hour in HOURS)),
    "grid/buses.csv": rows(
        "name,v_nom,x,y,carrier", "N,380,10,53,AC", "S,380,10,49,AC", "E,380,13,51,AC"
    ),
    "grid/lines.csv": rows(
        "name,bus0,bus1,x,s_nom,s_max_pu,type,length,num_parallel,build_year,lifetime",
        "N-S,N,S,10,400,0.9,,1,1,2000,80",
        "N-E,N,E,10,900,1,own,100,2,2001,80",
    ),
    "grid/line_types.csv": rows("name,x_per_length,r_per_length,f_nom", "own,0.25,0.03,50"),
    "grid/transformers.csv": rows(
        "name,bus0,bus1,x,s_nom,tap_ratio,phase_shift", "S-E,S,E,0.1,900,1.05,2"
    ),
    "grid/links.csv": rows("name,bus0,bus1,p_nom,p_min_pu", "DC,N,S,100,-1"),
    "grid/carriers.csv": rows("name,co2_emissions", "gas,0.2", "wind,0"),
    "grid/generators.csv": rows(
        "name,bus,carrier,p_nom,marginal_cost,efficiency,committable,p_min_pu,min_up_time",
        "Wind,N,wind,900,1,1,False,0,0",
        "Gas,S,gas,900,50,0.5,True,0.3,2",
        "Peak,E,gas,50,90,0.3,True,0.2,1",
    ),
    "grid/generators-p_max_pu.csv": rows("snapshot,Wind", f"{HOURS[0]},0.4", f"{HOURS[1]},0.8"),
    "grid/storage_units.csv": rows(
        "name,bus,carrier,p_nom,max_hours,efficiency_store,state_of_charge_initial",
        "Lake,S,PHS,100,6,0.8,50",
    ),
    "grid/loads.csv": rows("name,bus,p_set", "S,S,1", "E,E,200"),
    "grid/loads-p_set.csv": rows(",S", "0,700", "1,800"),
}

MATPOWER = """function mpc = invented
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 20 0 0 0 1 1 0 380;
  7 1 150 0 2 0 1 1 0 380;
];
mpc.gen = [
  1 90 0 0 0 1 100 1 200 0;
  7 80 0 0 0 1 100 1 100 10;
];
mpc.branch = [
  1 7 0.01 0.1 0.2 120 0 0 1.25 3 1;
];
mpc.gencost = [
  1 0 0 3 0 0 100 1000 200 3000;
  2 0 0 3 0.1 50 5 0 0 0;
];
mpc.genfuel = { 'coal'; 'gas' };
mpc.dcline = [1, 7, 1, 0, 0, 0, 0, 1, 1, ...
  -5, 20];
"""

UCTE = """##C 2007.05.01
Invented
##N
##ZFR
FNORTH11              0 2 400.00 20.0000 0.00000 -300.00 0.00000 0.00000 -900.00 500.000 -500.00
##ZBE
BSOUTH11              0 0 400.00 280.000 0.00000 0.00000 0.00000
BSOUTH12              0 0 400.00 0.00000 0.00000 0.00000 0.00000
##L
FNORTH11 BSOUTH11 1 0 0.4000 9.0000 0.000000   1500 WEST
FNORTH11 BSOUTH12 1 0 0.4000 7.0000 0.000000   1500 EAST
##T
BSOUTH11 BSOUTH12 1 0 400.0 400.0 900.0 0.2000 4.0000 0.000000 0.0000   1800 SHIFTER
##R
BSOUTH11 BSOUTH12 1                    0.500 90.00 10   2       SYMM
"""

_RTS_UNIT = {
    "GEN UID": ("Coal", "Wind", "Lake"),
    "Bus ID": (1, 2, 2),
    "Unit Type": ("STEAM", "WIND", "STORAGE"),
    "Category": ("Coal", "Wind", "Storage"),
    "PMax MW": (200, 80, 50),
    "PMin MW": (60, 0, 0),
    "Fuel Price $/MMBTU": (2, 0, 0),
    "Output_pct_0": (0.3, 0, 0),
    "Output_pct_1": (0.6, 0, 0),
    "Output_pct_2": (1, "NA", "NA"),
    "HR_avg_0": (12000, 0, 0),
    "HR_incr_1": (8000, 0, 0),
    "HR_incr_2": (9000, "NA", "NA"),
    "Ramp Rate MW/Min": (2, 80, 50),
    "Start Heat Cold MBTU": (700, 0, 0),
    "Non Fuel Start Cost $": (10, 0, 0),
    "VOM": (1, 0, 0),
    "Min Up Time Hr": (4, 0, 0),
    "Min Down Time Hr": (2.5, 0, 0),
    "Emissions CO2 Lbs/MMBTU": (210, 0, 0),
    "Pump Load MW": (0, 0, 50),
    "Storage Roundtrip Efficiency": (0, 0, 85),
}
RTS = {
    "rts/SourceData/bus.csv": rows(
        "Bus ID,BaseKV,lng,lat,MW Load,Area", "1,230,-114,33,40,1", "2,138,-113,34,60,1"
    ),
    "rts/SourceData/branch.csv": rows(
        "UID,From Bus,To Bus,R,X,B,Cont Rating,Tr Ratio",
        "A1,1,2,0.01,0.1,0.2,175,0",
        "A2,1,2,0.01,0.1,0,400,1.015",
    ),
    "rts/SourceData/dc_branch.csv": rows("UID,From Bus,To Bus,MW Load", "DC1,1,2,100"),
    "rts/SourceData/gen.csv": [list(_RTS_UNIT), *map(list, zip(*_RTS_UNIT.values(), strict=True))],
    "rts/SourceData/storage.csv": rows(
        "GEN UID,position,Max Volume GWh,Initial Volume GWh", "Lake,head,0.15,0.075"
    ),
    "rts/SourceData/timeseries_pointers.csv": rows(
        "Simulation,Parameter,Data File",
        "DAY_AHEAD,MW Load,../load.csv",
        "DAY_AHEAD,PMax MW,../wind.csv",
    ),
    "rts/load.csv": rows("Year,Month,Day,Period,1", "2020,1,1,1,90", "2020,1,1,2,110"),
    "rts/wind.csv": rows("Year,Month,Day,Period,Wind", "2020,1,1,1,20", "2020,1,1,2,70"),
}


def _netcdf():
    """Some of the PyPSA network, laid out as `export_to_netcdf` does."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "numpy.ndarray size changed")
        import netCDF4  # noqa: F401
        import pandas as pd
        import xarray

    variables = {
        "snapshots_snapshot": ("snapshots", pd.to_datetime(list(HOURS))),
        "loads_t_p_set": (("snapshots", "loads_t_p_set_i"), [[700.0], [800.0]]),
    }
    indexes = {"snapshots": [0, 1], "loads_t_p_set_i": ["S"]}
    for name in ("buses", "transformers", "loads"):
        header, *body = PYPSA[f"grid/{name}.csv"]
        indexes[f"{name}_i"], *columns = map(list, zip(*body, strict=True))
        for attribute, cells in zip(header[1:], columns, strict=True):
            values = [cell if cell.isalpha() else float(cell) for cell in cells]
            variables[f"{name}_{attribute}"] = (f"{name}_i", values)
    return {"grid.nc": bytes(xarray.Dataset(variables, indexes).to_netcdf(engine="netcdf4"))}


GRIDS = {
    "pypsa_csv": PYPSA.copy,
    "pypsa_netcdf": _netcdf,
    "matpower": lambda: {"case.m": MATPOWER},
    "ucte": lambda: {"grid.uct": UCTE},
    "rts_gmlc": RTS.copy,
}
