"""Wood fires: combustion, losses, draught, and the French installation rules."""
