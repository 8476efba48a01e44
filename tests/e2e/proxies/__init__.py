"""The real nginx, Caddy and Traefik in front of the gate."""
