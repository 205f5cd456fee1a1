# Lets the API's examples work on the demo. examples/profiles/lamp.yaml is the one to learn from.
match: {name: Lamp, service: fff0}
commands:
  - name: dim
    characteristic: fff2
    fields: [{name: brightness, type: uint8, writable: true}]
