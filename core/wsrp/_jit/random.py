"""Random numbers inside kernels: SplitMix64, seeded from the run's generator."""

import numpy as np
from numpy.typing import NDArray

from wsrp._jit.lazy import kernel

Stream = NDArray[np.uint64]


def random_stream(rng: np.random.Generator) -> Stream:
    """A new stream to pass to a kernel."""
    return np.asarray(rng.bit_generator.random_raw(1))


@kernel(inline=True)
def random_bits(stream: Stream) -> np.uint64:
    """64 random bits."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.uint64(bits ^ (bits >> np.uint64(31)))


@kernel(inline=True)
def random_below(stream: Stream, count: int) -> int:
    """An integer from 0 to `count` - 1."""
    scaled = (random_bits(stream) >> np.uint64(32)) * np.uint64(count)
    return np.int64(scaled >> np.uint64(32))  # type: ignore[return-value]


@kernel(inline=True)
def random_fraction(stream: Stream) -> float:
    """A number from 0 up to, but not including, 1."""
    return float(np.int64(random_bits(stream) >> np.uint64(11))) / 9007199254740992.0
