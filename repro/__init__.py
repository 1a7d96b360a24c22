"""Dynamic balancing of linkages: five papers reproduced, and tools for your own mechanisms."""
