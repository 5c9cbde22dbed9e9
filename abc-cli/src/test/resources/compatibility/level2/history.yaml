time_units: generations
demes:
  - name: A
    epochs:
      - start_size: N
