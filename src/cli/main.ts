import { Command } from 'commander'

new Command('hubshift').description('Plans weekly moves of locker modules between parcel hubs.').parse()
