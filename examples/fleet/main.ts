import { App } from "cdktf";
import { Fleet, HOSTS } from "./fleet";

const app = new App();
new Fleet(app, "fleet", HOSTS);
app.synth();
