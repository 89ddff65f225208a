web:
  priority: 100
  destination_port_ranges: [80, 443]
admin:
  priority: 110
  destination_port_range: 22
  source_address_prefix: 10.0.0.0/24
