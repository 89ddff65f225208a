import { didYouMean } from "../util/spelling";
import { PortRange } from "./ports";

export interface Service extends PortRange {
  readonly protocol: "tcp" | "udp";
}

const PORTS = {
  tcp: `ssh:22 smtp:25 dns-tcp:53 http:80 ldap:389 https:443 smb:445 smtps:465 submission:587 ldaps:636 imaps:993
    mssql:1433 oracle:1521 nfs:2049 zookeeper:2181 etcd:2379-2380 mysql:3306 rdp:3389 postgres:5432 postgresql:5432
    redshift:5439 amqps:5671 amqp:5672 winrm-http:5985 winrm-https:5986 redis:6379 kubernetes-api:6443 http-alt:8080
    https-alt:8443 cassandra:9042 prometheus:9090 kafka:9092 kafka-tls:9094 opensearch:9200 elasticsearch:9200
    kubelet:10250 memcached:11211 mongodb:27017 ephemeral:1024-65535`,
  udp: "dns-udp:53 ntp:123 snmp:161 ike:500 syslog:514 openvpn:1194 ipsec-nat:4500 wireguard:51820",
};

/** Well-known ports. A name never changes its meaning, since rules that exist would follow. */
export const SERVICES: ReadonlyMap<string, Service> = new Map(
  (["tcp", "udp"] as const).flatMap((protocol) =>
    PORTS[protocol].split(/\s+/).map((item): [string, Service] => {
      const [, name, from, to = from] = /(.+):(\d+)(?:-(\d+))?/.exec(item)!;
      return [name, { protocol, from: Number(from), to: Number(to) }];
    }),
  ),
);

export const serviceNamed = (name: string | undefined): Service | undefined => SERVICES.get(name?.toLowerCase() ?? "");

/** A sentence that suggests a name, with a space before it, or nothing. */
export function suggestService(name: string): string {
  return /^dns$/i.test(name) ? ' DNS uses both "dns-udp" and "dns-tcp".' : didYouMean(name, SERVICES.keys());
}
