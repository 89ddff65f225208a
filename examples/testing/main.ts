import { App } from "cdktf";
import { StorageStack } from "./storage-stack";

const app = new App();
new StorageStack(app, "storage");
app.synth();
