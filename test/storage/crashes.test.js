import { randomBytes } from "node:crypto";
import { connect } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Git } from "../support/git.js";
import { join, pktLines, pushBody, ZERO } from "../support/raw-git.js";
import { Server } from "../support/server.js";

let server;
beforeAll(async () => {
  server = await Server.start();
});
afterAll(() => server.stop());

test("killed during concurrent pushes, the server keeps each that it acknowledged and half of none", async () => {
  const url = server.newRepoUrl();
  const pushers = Array.from({ length: 4 }, (_, i) => ({ name: `b${i}`, work: Git.init(), acknowledged: undefined }));
  for (const killAfter of [5, 14, 9]) {
    let landed = 0;
    const pushUntilKilled = async (pusher) => {
      for (;;) {
        const tip = pusher.work.commit({ file: randomBytes(20_000) });
        const refs = [`main:refs/heads/${pusher.name}`, `main:refs/twins/${pusher.name}`];
        if ((await pusher.work.start("push", "-q", "--atomic", url, ...refs)).status !== 0) return;
        pusher.acknowledged = tip;
        if (++landed === killAfter) await server.stop();
      }
    };
    await Promise.all(pushers.map(pushUntilKilled));
    expect(landed).toBeGreaterThanOrEqual(killAfter);
    await server.restart();

    const mirror = Git.clone(url, "--mirror");
    mirror.fsck();
    for (const { name, acknowledged } of pushers) {
      const [branch, twin] = ["heads", "twins"].map((folder) =>
        mirror.git("for-each-ref", "--format=%(objectname)", `refs/${folder}/${name}`),
      );
      expect(twin).toBe(branch);
      if (acknowledged) expect(mirror.lines("rev-list", branch)).toContain(acknowledged);
    }
  }
});

/** Sends the start of a request and then neither sends nor reads. */
function stall(url, service, body, declaredLength = body.length) {
  const { port, pathname } = new URL(url);
  const socket = connect(port, "127.0.0.1").pause();
  const headers = [
    `POST ${pathname}/${service} HTTP/1.1`,
    `host: 127.0.0.1:${port}`,
    `content-type: application/x-${service}-request`,
    `content-length: ${declaredLength}`,
  ];
  return new Promise((resolve, reject) => {
    socket.on("error", reject).write(join(`${headers.join("\r\n")}\r\n\r\n`, body), () => resolve(socket));
  });
}

test("clients that stall or go away block nobody, and give their memory back", async () => {
  const url = server.newRepoUrl();
  const work = Git.init();
  work.git("config", "core.compression", "0");
  const tip = work.commit({ noise: randomBytes(12e6) });
  work.git("push", "-q", url, "main");
  const halfAPush = pushBody([[ZERO, tip, "refs/heads/stalled"]], randomBytes(12e6));
  const clone = pktLines(`want ${tip} side-band-64k`, 0, "done");

  // Together, the rounds take several times the budgets for uploads and for fetches.
  for (let round = 0; round < 3; round++) {
    const sockets = [];
    for (let i = 0; i < 3; i++) sockets.push(await stall(url, "git-receive-pack", halfAPush, 50e6));
    for (let i = 0; i < 30; i++) sockets.push(await stall(url, "git-upload-pack", clone));
    work.commit({ more: randomBytes(2e6) });
    await work.run("push", "-q", url, "main");
    await new Git().run("clone", "-q", "--bare", url, ".");
    for (const socket of sockets) socket.resetAndDestroy();
  }
  expect(Git.clone(url, "--mirror").refs()).toEqual(work.refs());
  expect(server.errors()).toEqual([]);
});
