// Virtual AGVs of vda-5050-lib:  node agvs.js URL '{"SERIAL": {adapter options}, ...}'
const { AgvController, VirtualAgvAdapter } = require("vda-5050-lib");

const [brokerUrl, vehicles] = process.argv.slice(2);
for (const [serialNumber, options] of Object.entries(JSON.parse(vehicles))) {
    new AgvController(
        { manufacturer: "Virtual Co", serialNumber },
        { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl } },
        { agvAdapterType: VirtualAgvAdapter, publishVisualizationInterval: 200 },
        options,
    ).start();
}
