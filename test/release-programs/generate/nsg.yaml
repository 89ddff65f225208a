allow_api:
  priority: 200
  destination_port_range: "8443"
  description: Calls from the apps
allow_metrics:
  priority: 210
  destination_port_range: "9100"
