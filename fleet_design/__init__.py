"""Choose a robot fleet and its tours, within a budget."""

from pkgutil import extend_path

# Run from a checkout, this folder would hide the generated msg, srv and action packages.
__path__ = extend_path(__path__, __name__)
