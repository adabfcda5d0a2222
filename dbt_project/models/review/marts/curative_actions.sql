-- One row per case, MTU, contingency and action that is planned for it (BZR Art. 9(2)).
select * from {{ source('raw', 'curative_actions') }}
