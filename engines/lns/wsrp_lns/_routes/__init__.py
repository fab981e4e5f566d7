"""The search for all that the fixed-time one cannot hold: windows, links, rules and weeks.

`tables` is what it reads and `state` what it changes. `edits` are the only changes to the state,
and `pricing` says what the state costs. `timing`, `lowering`, `sliding` and `shaking` move
start times.
`places` and `insertion` put slots in, `ruin` and `handover` take them out, and `step` joins these.
`search` sets up each `walk`, with the settings that `suiting` picks from `tuning`.
"""
