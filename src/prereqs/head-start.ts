// Does nothing. It goes once pipeline.ts no longer makes one.

export class HeadStart {
  constructor(readonly installer: unknown) {}
  async stop(): Promise<void> {}
}
