# Both roles listen on loopback until `listen` is set in [gatherer] and [hunter].
rule_files:
  - alerts.yml

scrape_configs:
  - job_name: bad_ips_gatherer
    static_configs:
      - targets: ['127.0.0.1:9470']
  - job_name: bad_ips_hunter
    static_configs:
      - targets: ['127.0.0.1:9471']
