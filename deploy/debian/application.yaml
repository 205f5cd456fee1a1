# Gattway's settings. After a change, run: sudo systemctl restart gattway
# Upgrades leave this file alone. Every setting is shown, with its default, in
# /usr/share/doc/gattway/examples/application.example.yaml

# To let other machines in, listen on every address and give them a token.
# Make its secret with: openssl rand -hex 24
#server:
#  address: 0.0.0.0
#gattway:
#  tokens:
#    - {name: phone, scope: write, secret: ""}
