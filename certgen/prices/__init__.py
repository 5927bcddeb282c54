"""The search for prices, which priceability, the core and the cone trees all rest on."""
