# To be sourced, with a scratch folder. Puts Node 22 from the npm registry first on the PATH.
npm install --silent --no-save --prefix "$1/node-22" node@22
PATH="$1/node-22/node_modules/node/bin:$PATH"
[[ $(node --version) == v22.* ]]
