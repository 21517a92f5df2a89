# Programs that `hubshift setup` installs. It leaves out Node where the system's is 22 or later.
name: hubshift
channels:
  - conda-forge
dependencies:
  - highs=1.15.1
  - nodejs=24
