"""How much is read, and the magnitudes within which later arithmetic is safe."""

FILE_BYTES = 50 * 2**20
SPECIMENS = 100_000
SERIES = 500
ROWS = 1_000_000
CELLS = 10_000_000
TEXT = 10_000
IMAGE_BYTES = 20 * 2**20
IMAGE_PIXELS = 50_000_000

STRESS = (1e-6, 1e9)
CYCLES = (0.1, 1e15)
RATE = (1e-15, 1e6)
LARGEST_NUMBER = 1e15
