---
{"image": "./greys.pgm", mode: scale, negate: true, resolution: 5e-2, origin: [1e9, 0], by: [me]}
