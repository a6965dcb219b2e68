"""What a shock to an industry does to GDP, by Baqaee and Farhi (2019). See docs/shocks.md."""
