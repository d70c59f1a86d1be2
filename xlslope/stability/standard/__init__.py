"""Standard shapes: the simple slope with its charts, the reinforced slope and the wall."""
