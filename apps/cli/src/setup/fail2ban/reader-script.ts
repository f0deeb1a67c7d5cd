/**
 * Prints the `Fail2ban` of read.ts as JSON. It runs in fail2ban's own Python, since only fail2ban knows all of its
 * includes, defaults, ways to write a time, and formulas. Its arguments are the folder and the most repeats to work out.
 */
export const READER_SCRIPT = String.raw`
import glob, json, logging, os, pathlib, socket, sqlite3, sys
from fail2ban.client.configreader import ConfigReader
from fail2ban.client.fail2banreader import Fail2banReader
from fail2ban.client.filterreader import FilterReader
from fail2ban.client.jailreader import JailReader
from fail2ban.helpers import extractOptions, splitwords
from fail2ban.server.ipdns import IPAddr
from fail2ban.server.jail import Jail
from fail2ban.server.mytime import MyTime
from fail2ban.server.observer import ObserverThread

logging.disable(logging.CRITICAL)
folder, most_repeats = os.path.abspath(sys.argv[1]), int(sys.argv[2])
shared = {}
config = ConfigReader(basedir=folder, share_config=shared)
if not config.read('jail'):
    sys.exit('there is no jail.conf in ' + folder)

def lines(text):
    return [each.strip() for each in (text or '').split('\n') if each.strip()]

def repeats(options, first):
    if not options.get('bantime.increment') or first < 0:
        return []
    class Bare(Jail):
        database = None
        def __init__(self):
            self._banExtra = {}
    jail = Bare()
    for key in ('factor', 'formula', 'multipliers', 'maxtime'):
        jail.setBanTimeExtra(key, options.get('bantime.' + key))
    formula = jail.getBanTimeExtra('evformula')
    def length(count):
        try:
            return min(formula(ObserverThread.BanTimeIncr(first, count)), 1e12)
        except OverflowError:
            return 1e12
    return [length(count) for count in range(1, most_repeats + 1)]

def ports(action):
    number = lambda text: int(text) if text.isdigit() else socket.getservbyname(text)
    protocols = [each for each in ('tcp', 'udp') if each in action.get('protocol', 'tcp')] or ['tcp', 'udp']
    try:
        ranges = [[number(end) for end in each.split(':')] for each in splitwords(action.get('port', ''))]
    except OSError:
        return []
    return ['%d/%s' % (port, each) for ends in ranges for port in range(ends[0], ends[-1] + 1) for each in protocols]

def action_of(name, values):
    return dict(name=name, ports=ports(values)[:1000], dest=values.get('dest', ''), sender=values.get('sender', ''))

def filter_values(source, jail, chosen, backend):
    reader = FilterReader(source, jail, dict(chosen), share_config=shared, basedir=folder)
    reader.read()
    reader.applyAutoOptions(backend)
    reader.getOptions({}, all=True)
    return reader.getCombined()

def describe(name, reader):
    options, stream = reader.options, reader.convert(allow_no_files=True)
    given = lambda key: [each[3:] for each in stream if each[2:3] == [key]]
    actions = {each[0]: dict(each[1]) for each in given('action') if isinstance(each[1], list)}
    source, chosen = extractOptions(options['filter']) if options['filter'] else (None, {})
    known = filter_values(source, name, chosen, options['backend']) if source else {}
    for key in ('prefregex', 'datepattern', 'maxlines'):
        if options.get(key) is not None:
            chosen[key] = str(options[key])
    def own(key):
        mine, theirs = lines(options.get(key)), lines(known.get(key))
        if options.get(key) is not None and not set(theirs) <= set(mine):
            chosen[key], theirs = '', []
        return [each for each in mine if each not in theirs]
    base = os.path.join(folder, 'filter.d', source or '')
    journal = options['backend'].startswith('systemd')
    match = ' + '.join(lines(options.get('journalmatch', known.get('journalmatch'))))
    if journal:
        chosen.setdefault('logtype', 'journal')
        if 'journalmatch' in options:
            chosen['journalmatch'] = match
    paths = [] if journal else [each.rsplit(' ', 1)[0] for each in lines(options.get('logpath'))]
    ban_time = MyTime.str2seconds(options.get('bantime') or 600)
    return dict(
        name=name,
        filter=source and dict(
            name=source, path=base + ('.conf' if os.path.exists(base + '.conf') else '.local'), options=chosen),
        failregex=own('failregex'),
        ignoreregex=own('ignoreregex'),
        logs=[dict(path=each, exists=bool(glob.glob(each))) for each in paths],
        journalMatch=match if journal else None,
        maxRetry=options.get('maxretry') or 3,
        findTime=MyTime.str2seconds(options.get('findtime') or 600),
        banTime=ban_time,
        repeatTimes=repeats(options, ban_time),
        isRandom=bool(options.get('bantime.increment') and options.get('bantime.rndtime')),
        ignoreIp=[str(IPAddr(each)) for each in splitwords(options.get('ignoreip'))],
        ignoreCommand=options.get('ignorecommand') or '',
        actions=[action_of(each[0], actions.get(each[0], {})) for each in given('addaction')])

jails, broken = [], []
for name in config.sections():
    if name == 'INCLUDES':
        continue
    reader = JailReader(name, share_config=shared, use_config=config._cfg)
    try:
        if not reader.getOptions():
            raise ValueError(reader.options['config-error'])
        if reader.isEnabled():
            jails.append(describe(name, reader))
    except Exception as error:
        broken.append(dict(name=name, problem=str(error)))

main = Fail2banReader(basedir=folder)
main.read()
main.getOptions()
file = next((each[2] for each in main.convert() if each[:2] == ['set', 'dbfile']), None)
rows = []
if os.path.exists(file or ''):
    db = sqlite3.connect(pathlib.Path(file).absolute().as_uri() + '?mode=ro', uri=True)
    rows = db.execute('SELECT ip, jail, timeofban, bantime FROM bips').fetchall()
bans = [dict(address=ip, jail=jail, until=None if span == -1 else at + span) for ip, jail, at, span in rows]
json.dump(dict(jails=jails, broken=broken, bans=bans), sys.stdout)
`;
