"""Invented market data, in each of ENTSO-E's layouts and in our own."""

from datetime import datetime, timedelta

from tests.fuzz.rows import rows

PLAIN = {
    "capacities.csv": rows(
        "market_node,technology,capacity_mw,charge_mw,storage_mwh,unit_count,target_year",
        "XA00,gas,900,,,,2030",
        "XA00,wind_onshore,700,,,,",
        "XA00,battery,300,200,800,3,",
        "XB00,gas,400,,,2,",
    ),
    "characteristics.csv": rows(
        "market_node,technology,efficiency_share,min_stable_share", "XB00,gas,0.4,0.2"
    ),
    "thermal_types.csv": rows(
        "thermal_type,efficiency_share,fuel_co2_kg_per_gj,variable_om_eur_per_mwh,min_up_hours,"
        "start_fuel_gj_per_mw,ramp_up_share_per_h",
        "gas_ccgt_present_1,0.55,56,2,3,7,0.5",
    ),
    "must_run.csv": rows("market_node,technology,month,must_run_mw", "XA00,gas,,9", "XA00,gas,1,4"),
    "derating.csv": rows("market_node,technology,derated_mw", "XA00,gas,30"),
    "demand_response.csv": rows(
        "market_node,band,capacity_mw,activation_price_eur_per_mwh,max_hours_per_day",
        "XA00,1,20,250,4",
    ),
    "reserves.csv": rows("market_node,reserve,reserve_mw", "XA00,FCR,15"),
    "fuel_prices.csv": rows("fuel,country,price_eur_per_gj", "gas,,9", "gas,XB,8"),
    "co2_price.csv": rows("price_eur_per_t", "80"),
    "ntcs.csv": rows("from_market_node,to_market_node,ntc_mw", "XA00,XB00,300", "XB00,XA00,200"),
    "technologies.csv": rows("technology,kind,profile,names", "marine,renewable,marine,Tidal|Wave"),
}

_ERAA = {
    "TY2030": rows(
        "Resource Capacities (MW),XA00,XB00",
        "Hard Coal,1600,1500",
        "Batteries (Injection),50,20",
        "Batteries (Offtake),-50,-20",
        "",
        "Energy Storage (MWh),XA00,XB00",
        "Batteries,100,40",
    ),
    "Reserves": rows("Node,TY,FCR (MW),FRR (MW)", "XA00,2030,40,200"),
    "DSR": rows(
        "Node,TY,Price Band 1 capacity (MW),Activation Price for Price Band 1 (EUR/MWh),"
        "Max hours for Price Band 1",
        "XA00,2030,80,250,4",
    ),
    "Must-run": rows(
        "Node,TY,Technology,Weighted average must-run ratio,Sum of must-run capacity (MW)",
        "XA00,2030,Coal,0.3,500",
    ),
    "Types": rows(
        "Category #,Fuel,Type,Standard efficiency,Ramp up rate",
        ",,,%,% / min",
        "1,Hard coal,old 2,0.42,0.01",
    ),
}
_TYNDP = {
    "Data": rows(
        "Node/Line,Generator_ID,Parameter,Category,Case,Scenario,Year,Climate Year,Value",
        "XA00,Nuclear,Capacity,Electricity Market,Reference Grid,National Trends,2030,1982,900",
        "XA00,Nuclear,Capacity,Electricity Market,Reference Grid,National Trends,2030,1984,800",
        "XA00-XB00,,Export Capacity,Line,Reference Grid,National Trends,2030,1982,300",
        "XA00-XB00,,Import Capacity,Line,Reference Grid,National Trends,2030,1982,-200",
    ),
    "Solar": rows(
        "1.1 Solar trajectories", "MW,Best Estimate,,Low", "Country,2030,2040,2030", "XA00,70,90,50"
    ),
    "Prices": rows(
        "Fuel,Unit,2030,2040",
        "Natural Gas,€/GJ,9,8",
        "Lignite G1 (XA - XB),€/GJ,1.4,1.5",
        "CO2 price,€/ton,60,90",
    ),
    "Grid": rows("Border,Summary Direction 1 (MW),Summary Direction 2 (MW)", "XB00-XC00,300,400"),
    "Nodes": rows("Node,Country,Previous node", "XA00,XA,XA"),
}
_HYDRO = {
    "Reservoir": rows(
        "Market node,XA00",
        "Reservoir capacity,GWh,20",
        "Total turbining capacity,MW,300",
        ",Natural inflow (GWh),,Minimum generation",
        "Week,2008,2009,2008",
        *(f"{week},4,5,1" for week in range(1, 54)),
    )
}
_NODE = {
    "Thermal": rows(
        f"Gas,CCGT new,800,2{',' * 29}5,,,40,200,400",
        "," * 7 + ",".join(["25"] * 12),
        ",OCGT old,50",
    ),
    "Hydro": rows("Run of River - MW,30", "Reservoir - GWh,2", "Reservoir - MW,90"),
    "Wind": rows("Onshore (GW),1.5", "Offshore (GW),0.25"),
    "Battery": rows("Battery,,10,11,40,1,0.9"),
    "DSR": rows("Capacity,,5,7", ",,1,1", ",,4,4", ",,300,500", "From,,1982,2001", "To,,2000,2017"),
    "Other Non-RES": rows("Capacity,,100,300", "", "", "", ",,40,80", ",,0.4,0.3", ",,0.5,0.6"),
    "Other RES": rows("Capacity,,,,20,5"),
    "Reserves": rows("FCR,,60", "FRR,,200"),
}


def _hourly(*lines, value):
    times = (datetime(2030, 1, 1) + timedelta(hours=hour) for hour in range(8760))
    return rows(*lines, *(f"{time:%d.%m.},{time.hour + 1},{value}" for time in times))


FILES = {
    "eraa": lambda: {"Generation.xlsx": _ERAA},
    "tyndp": lambda: {"Scenarios.xlsx": _TYNDP},
    "pemmdb_hydro": lambda: {"Inflow_2030.xlsx": _HYDRO},
    "pemmdb_node": lambda: {"PEMMDB_XA00_Invented_2030.xlsx": _NODE},
    "pecd": lambda: {
        "PECD_Wind_Onshore.csv": _hourly(
            "PECD Zone,XA00", "Target Year,2030", "Date,Hour,2009", value=0.25
        )
    },
    "hourly_ntcs": lambda: {"HVAC_2030.csv": _hourly("Date,Hour,XA00-XB00", value=300)},
}
