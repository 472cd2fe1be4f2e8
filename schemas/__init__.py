"""The messages, their Avro codec, and the values they hold: prices, symbols and times."""
