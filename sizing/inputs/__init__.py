"""The pages for a site's water, wind, sun, wind pump and obstacles."""
