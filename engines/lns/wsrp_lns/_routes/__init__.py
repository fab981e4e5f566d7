"""The search for all that the fixed-time one cannot hold: windows, links, rules and weeks.

Read from the bottom up:

- `lookups` is what the search reads, and `state` what it changes.
- `edits` are the only changes to the state, and `costing` says what the state costs.
- `timing`, `left_shift`, `sliding` and `shaking` move start times, within what `syncs` allow.
- `places` and `route_places` list where a slot could go, by `estimates` from each route's `leeway`.
- `insertion` puts slots in. `ruin`, `handover` and `squeezing` take them out, into the `pool`.
- `change` and `recreation` are the two halves of a `step`.
- `verbs` and `ranking` serve a plugin's rule of insertion instead.
- `model` binds those kernels to a state, and `walk` calls them.
- `method` sets the walks up, with the `tuning` that `calibration` picks.

A kernel that is a `separate_kernel` is compiled by itself, which lets two cores share the work.
"""
