groups:
  - name: bad_ips
    rules:
      - alert: BadIpsDown
        expr: up{job=~"bad_ips_.*"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: BadIpsRedisDown
        expr: bad_ips_redis_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "The gatherer has lost Redis, so no block propagates."
      - alert: BadIpsHunterSilent
        expr: time() - bad_ips_hunter_last_seen_timestamp_seconds > 120
        for: 3m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.hunter }} has stopped reporting."
      - alert: BadIpsHunterRateLimited
        expr: bad_ips_hunter_rate_limited == 1
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.hunter }} passed hunter_blocks_per_hour. It is under heavy attack, misconfigured or compromised."
      - alert: BadIpsFirewallFailing
        expr: bad_ips_hunter_firewall_failing == 1 or increase(bad_ips_firewall_errors_total[5m]) > 2
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "The firewall of {{ or $labels.hunter $labels.instance }} refuses writes."
      - alert: BadIpsHostUnprotected
        expr: bad_ips_hunter_faults > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.hunter }} cannot read a log or cannot block. bad_ips status says why."
      - alert: BadIpsFirewallNearlyFull
        expr: bad_ips_firewall_entries / bad_ips_firewall_capacity > 0.9
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is near max_firewall_entries."
      - alert: BadIpsFeedLag
        expr: bad_ips_hunter_feed_lag > 50
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.hunter }} is behind the feed."
      - alert: BadIpsOutboxBacklog
        expr: bad_ips_outbox_depth > 10000
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Events pile up on {{ $labels.instance }}."
      - alert: BadIpsSlowPropagation
        expr: histogram_quantile(0.95, rate(bad_ips_propagation_seconds_bucket[10m])) > 2
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Blocks take over 2 s to reach hunters."
      - alert: BadIpsForgedMessages
        expr: increase(bad_ips_forged_messages_total[15m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} found messages in Redis that the gatherer did not sign."
      - alert: BadIpsMessagesSetAside
        expr: increase(bad_ips_set_aside_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "The gatherer set aside messages that it could not use."
      - alert: BadIpsNoLogLines
        expr: increase(bad_ips_lines_total[6h]) == 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} reads no log lines."
      - alert: BadIpsPaused
        expr: bad_ips_paused == 1
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "The fleet is still paused and enforces nothing."
      - alert: BadIpsReportsFailing
        expr: increase(bad_ips_report_failures_total[2h]) > 2
        labels: { severity: warning }
        annotations:
          summary: "Scheduled reports or their mail keep failing."
      - alert: BadIpsProviderFailing
        expr: increase(bad_ips_source_errors_total[1h]) > 10
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.source }} keeps failing, so reviews go without it."
      - alert: BadIpsBudgetSpent
        expr: bad_ips_source_budget_remaining == 0
        for: 15m
        labels: { severity: info }
        annotations:
          summary: "The budget for {{ $labels.source }} is spent."
