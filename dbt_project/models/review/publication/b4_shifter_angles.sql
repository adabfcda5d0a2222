select * from {{ ref('shifter_angles') }} where stage <> 'nodal'
