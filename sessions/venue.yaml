# yaml-language-server: $schema=venue.schema.json
# The venue that `fixvenue serve` runs without --config. Copy it to start your own; docs/settings.md has every key.
compId: VENUE
listen: { host: 127.0.0.1, fixPort: 9878, httpPort: 9879 }

# The house quotes XYZ around 50.00, ABC around 22.50, and their options. Its mode may also be moving, or off.
house: { mode: still }

sessions:
  # BROKER1 and BROKER2 are two MPIDs of one member, for trying AIQ's levels.
  - { compId: BROKER1, member: BRK, mpid: BRKA }
  - { compId: BROKER2, member: BRK, mpid: BRKB }
  - { compId: BROKER3 }
  - { compId: MM1, role: marketMaker, acronyms: [MMA], appointments: [XYZ, ABC], rfr: true }
  - { compId: MM2, role: marketMaker, acronyms: [MMB], appointments: [XYZ, ABC], rfr: true }
  - { compId: FLOOR1, floor: true }
  - { compId: DROP1, role: dropCopy, copies: [BROKER1, BROKER2] }

equities:
  - symbol: XYZ
  - symbol: ABC

optionClasses:
  - underlying: XYZ
    expirations: [2030-01-18, 2030-02-15]
    strikes: [45, 50, 55]
    coa: { responseMs: 500 }
  - underlying: ABC
    expirations: [2030-01-18]
    strikes: [20, 22.5, 25]
    tick: pennyPilot
    allocation: priceTime
