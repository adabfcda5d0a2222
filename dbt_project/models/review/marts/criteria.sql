-- One row per criterion or sub-criterion (BZR Art. 12, 15), with its table of Annex Ib.
{{ config(materialized='table') }}

select
    criterion,
    position,
    case
        when position <= 3 then 'Network security'
        when position <= 19 then 'Market efficiency'
        when position <= 23 then 'Stability and robustness of bidding zones'
        else 'Energy transition'
    end as category,
    criterion_name,
    report_table
from (
    values
    (1, '1', 'II', 'Operational security'),
    (2, '2', 'II', 'Security of supply'),
    (3, '3', 'I', 'Uncertainty in cross-zonal capacity calculation'),
    (4, '4', 'I', 'Economic efficiency'),
    (5, '5', 'I', 'Firmness costs'),
    (6, '6', 'II', 'Market liquidity and transaction costs'),
    (7, '7a', 'II', 'Market concentration and market power in wholesale markets'),
    (8, '7b', 'II', 'Market concentration and market power in redispatch'),
    (9, '8a', 'II', 'Short-term competition'),
    (10, '8b', 'III', 'Long-term competition'),
    (11, '8c', 'III', 'Competition for cross-zonal capacity'),
    (12, '9', 'III', 'Price signals for building infrastructure'),
    (13, '10', 'III', 'Accuracy and robustness of price signals'),
    (14, '11', 'I', 'Transition costs'),
    (15, '12', 'III', 'Infrastructure cost'),
    (16, '13', 'I', 'Market outcomes in comparison to corrective measures'),
    (17, '14', 'II', 'Adverse effects of internal transactions on other zones'),
    (18, '15a', 'II', 'Operation and efficiency of the balancing mechanisms'),
    (19, '15b', 'III', 'Imbalance settlement processes'),
    (20, '16', 'III', 'Stability and robustness of zones over time'),
    (21, '17', 'II', 'Consistency across capacity calculation time frames'),
    (22, '18', 'II', 'Assignment of generation and load units to zones'),
    (23, '19', 'III', 'Location and frequency of congestion'),
    (24, '20', 'II', 'Short-term effects on CO2 emissions'),
    (25, '21', 'II', 'Short-term effects on the integration of renewables'),
    (26, '22', 'III', 'Long-term effects on low-carbon investments')
) as listed (position, criterion, report_table, criterion_name)
