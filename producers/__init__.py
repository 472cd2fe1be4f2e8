"""Where commands come from: files, LEAN market data and the simulator."""
