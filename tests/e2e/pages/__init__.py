"""The dashboard, the public pages and the local console, in Chromium."""
