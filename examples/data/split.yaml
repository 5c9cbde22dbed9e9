description: Two populations that split, and still exchange migrants
time_units: generations
demes:
- name: ancestral
  epochs:
  - {start_size: N_ancestral, end_time: T}
- name: north
  ancestors: [ancestral]
  epochs:
  - {start_size: N_north}
- name: south
  ancestors: [ancestral]
  epochs:
  - {start_size: N_south}
migrations:
- {source: north, dest: south, rate: m}
