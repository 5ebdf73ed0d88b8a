// Gathers what report.html shows.
