"""An invented study on the zonal route: a grid, and market data in ENTSO-E's layouts.

The countries have codes that ISO 3166 leaves free, and no figure describes a real system.
"""

from pathlib import Path

from orchestration.examples.review_grid import grid_files
from orchestration.examples.review_market import market_files
from orchestration.examples.review_weather import series_files
from orchestration.examples.writing import write_new_files

STUDY = """\
# An invented system: no name or figure here or in the workbooks describes a real grid.
# Country XA has wind in the north and load in the south. XB, to its east, carries the loop flows.
# A setting behind a # shows its default. Paths are relative to this file.

name: Invented example, one winter day
grid: grid                  # PyPSA, MATPOWER, CGMES or UCTE-DEF
zones: zones.csv            # node, country, market_node, then one column for each configuration
status_quo: status_quo      # the column that holds today's zones

target_year: 2030
climate_years: [1995, 2008, 2009]   # or with weights, as in {1995: 2, 2008: 1}

horizon:                    # one day, to be quick; a review takes the whole year
  start: 2030-01-14
  hours: 24                 # or weeks

fleet:                      # what each market node has; the grid's plants and loads say where
  files: market             # PEMMDB, ERAA and TYNDP files, or folders of them
  landing_nodes: {XC00: [Eastmarch]}   # XC is outside the grid, and trades over an NTC
  unit_size_mw: {gas: 1400, hard_coal: 1500, nuclear: 900}   # few large units, to be quick

sensitivities:              # each is the main study with these settings changed
  less_wind:
    climate_years: [2008]
    scale:
      capacity: {wind_onshore: 0.85}

units:                      # tables that add to the units, or override them
  parameters: units.csv     # by unit or technology: commitment, ramps, fuel, reserves, redispatch
  # maintenance:            # a file: unit, from, to, available_share or available_mw
  # must_run:               # a file: unit, from, to, must_run_share or must_run_mw

network:
  min_voltage_kv: 380       # lower voltages carry flow, but are neither monitored nor outaged
  contingencies: all        # all | none | a file: contingency, element, optional kind

capacity:
  frm_share: 0.10           # the reliability margin, as a share of a rating
  min_maczt_share: 0.70     # the share of a rating that trade must get
  # min_ram_share: 0        # a floor on the remaining available margin
  # ptdf_threshold: 0.10    # an element less sensitive to trade does not limit it
  # lodf_threshold: 0.10    # an outage that shifts less onto an element is not paired with it
  # gsk: generation         # generation | capacity | flat | a file: node, weight
  # base_case: ntc          # ntc | nodal
  # ntc_share: 0.35         # of a border's ratings, where no NTC is given
  # ntc_method: thermal     # thermal | cnec
  # flow_based_regions:     # as in {Core: [XA, XB]}; by default each synchronous area is one
  # maczt_targets:          # a file: country, zone or element, and min_maczt_share

market:
  voll_eur_per_mwh: 10000   # the value of lost load
  # random_markup_eur_per_mwh: 1
  # seed: 0
  # commitment: full        # relaxed lets a unit be partly on: a quick look
  # max_gap: 0.001          # a solve stops this close to its proven bound
  # reference_price_eur_per_mwh:   # makes load elastic around this price

redispatch:                 # what redispatch costs on top of marginal cost
  upward_markup_share: 0.20
  downward_markup_share: 0.20
  markups:                  # exceptions, by technology, by country or by both
    - technology: wind_onshore
      downward_markup_eur_per_mwh: 5
  # coordination: full      # full | country | zone | scopes, as in {west: [XA], east: [XB]}
  # cross_scope_markup_eur_per_mwh:   # lets scopes trade redispatch at this price

assessment:                 # what no simulation gives
  transition_costs_eur:     # invented; a review takes them from a study of its own
    north_south: 40000000
    three_zones: 65000000
  # discount_rate_share: 0.04   # for the minimum lifetime
  # same_within_share: 0.001    # closer values of an indicator are the same
  # verdicts:               # your own: a list of configuration, criterion, verdict, justification
  # decisions:              # by configuration: decision (acceptable | unacceptable), justification
  # recommend:              # another than the best: configuration, justification
  ownership: ownership.csv  # by unit or technology: owner, share; for HHI, RSI and PSI
  # liquidity:              # a file: configuration, timeframe, liquidity, reason

publication:
  large_csv: false          # true writes the huge tables as CSV too, not only as Parquet
  # confidential:           # also writes a public edition, as in
  #   {units: all, network: [XA], secret_file: secret.txt}
"""

_UNITS = """\
technology,committable,holds_reserves,start_up_hours,is_fixed_in_redispatch,comment
hard_coal,,,2,,
nuclear,,false,,true,
gas,false,true,,,Runs at any output so that the example solves quickly
"""

_OWNERSHIP = """\
technology,country,owner,share,comment
hard_coal,XA,Invented Anvil Power,1,Every firm here is invented
gas,XA,Invented Anvil Power,0.4,
gas,XA,Invented Bellows Energy,0.6,
wind_onshore,XA,Invented Gale Wind,0.5,The other half belongs to many small firms
nuclear,XB,Invented Dawn Electric,1,
hard_coal,XB,Invented Dawn Electric,1,
gas,XB,Invented Bellows Energy,1,
gas,XC,Invented Ember Utility,1,
"""


def write_example(folder: Path) -> None:
    """Write the study into a folder. No file that is there already is replaced."""
    market = {f"market/{name}": data for name, data in (market_files() | series_files()).items()}
    own = {"study.yaml": STUDY, "units.csv": _UNITS, "ownership.csv": _OWNERSHIP}
    write_new_files(folder, {**own, **grid_files(), **market})
