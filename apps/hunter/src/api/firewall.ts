export { probeFirewall, removeFirewallRules } from '../firewall/open.ts';
export { BACK_ENDS } from '../firewall/registry.ts';
