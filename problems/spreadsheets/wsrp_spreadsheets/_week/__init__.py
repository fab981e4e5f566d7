"""Works out which days are planned, and which of them a row is about."""
