"""Two field workers and their pumps, made inside the installation that the browser tests share."""

from tests.browser.steps import PASSWORD

AMINA, BRUNO = "amina@example.org", "bruno@example.org"
PUMPS = {"Kalokol": AMINA, "Lodwar": AMINA, "Napuu": AMINA, "Eliye": BRUNO}


def make():
    """Gives each pump's address. Each has one reading, of 950 m³, and no time zone."""
    from django.contrib.auth.hashers import make_password

    from monitoring.engine.description import Built
    from monitoring.logbooks import logbook
    from projects.models import Organisation, User
    from tests.monitoring.pumps import BUILT, reading

    organisation, password = Organisation.objects.create(name="Field"), make_password(PASSWORD)
    projects, addresses = {}, {}
    for email in (AMINA, BRUNO):
        projects[email] = organisation.projects.create(name=f"Pumps of {email[:5].title()}")
        user = User.objects.create(email=email, password=password)
        projects[email].memberships.create(user=user, role="field")
    for name, email in PUMPS.items():
        site = projects[email].sites.create(name=name)
        pump = logbook.install(site, Built(**BUILT), None, None)
        logbook.add_readings(pump, [reading(0, pumped_m3=950)], None)
        addresses[name] = pump.get_absolute_url()
    return addresses
