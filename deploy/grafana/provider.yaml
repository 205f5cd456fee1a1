apiVersion: 1
providers:
  - {name: gattway, type: file, options: {path: /etc/grafana/dashboards}}
