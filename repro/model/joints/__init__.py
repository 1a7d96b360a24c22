"""The joints and the motors. Each kind is one class, with its equations and its file keys."""
