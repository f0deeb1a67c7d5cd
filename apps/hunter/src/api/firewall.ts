export { probeFirewall, removeFirewallRules } from '../firewall/open.ts';
